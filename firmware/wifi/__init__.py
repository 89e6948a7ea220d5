"""The card over Wi-Fi, while disarmed. Imports the drivers, the settings and the pilot's journal."""
