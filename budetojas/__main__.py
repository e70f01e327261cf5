from budetojas.cli import main

main()
