"""The paper's statements as checks: the records, the runner, and one module for each section."""
