import sys

from as4cert.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
