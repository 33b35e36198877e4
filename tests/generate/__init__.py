"""Scripts that write the generated parts of the project. Run each with ``python -m``."""
