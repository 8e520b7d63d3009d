"""The workbench, which is the screen of one distribution: its form, its results and their views."""
