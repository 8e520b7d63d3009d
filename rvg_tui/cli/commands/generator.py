from rvg_tui.cli.lab_command import lab_command

generator_command = lab_command("generator")
