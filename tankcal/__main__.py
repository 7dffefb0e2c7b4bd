from tankcal.cli import main

main(prog_name="tankcal")
