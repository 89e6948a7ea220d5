"""MAVLink 2, as an ArduPilot Rover surface boat: frames, telemetry, commands, parameters, missions and fences."""
