"""The `verbund` command: one thin module per command, each importing its heavy parts when it runs."""
