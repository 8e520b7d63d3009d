from rvg_tui.cli.lab_command import lab_command

arrivals_command = lab_command("arrivals")
