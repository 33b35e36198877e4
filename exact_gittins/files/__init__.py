"""Model files: bytes to text, text to a tree, the tree to a model, and back."""
