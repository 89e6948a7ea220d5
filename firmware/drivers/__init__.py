"""A part a file. Each takes its bus or pin as an argument, and none of them ever waits."""
