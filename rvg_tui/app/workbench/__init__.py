"""The workbench: one distribution's form, the work that it asks for, and the views of the result."""
