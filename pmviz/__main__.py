from pmviz.cli.main import main

main()
