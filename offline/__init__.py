"""The offline bundle: `bundle` builds it, and `install` goes into it. Neither is part of the wheel."""
