from voicebuilder.cli import main

main()
