"""``python -m proofs_checks.cli``, for where the script is not on the PATH."""

from . import main

if __name__ == "__main__":
    main()
