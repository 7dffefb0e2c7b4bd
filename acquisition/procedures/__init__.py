"""One module a method, each offering what `engine.plan.Procedure` describes; and the parts they share."""
