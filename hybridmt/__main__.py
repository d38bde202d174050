"""`python -m hybridmt` is the `hybridmt` command."""

from hybridmt.cli.main import main

if __name__ == "__main__":
    main()
