"""Charts and tables of results, as coloured text. The commands and the app show the same ones."""
