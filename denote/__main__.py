from denote.cli import main

main()
