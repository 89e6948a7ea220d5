"""The file that holds the boat's secrets. Only the USB cable reaches it: it is in no parameter, log or transfer.

    {"format": 1, "passphrase": "...", "wifi_name": "...", "wifi_password": "..."}

The signing key is the SHA-256 of the passphrase in UTF-8, as in stock ground stations. Without a passphrase nothing is
signed, and without a Wi-Fi password there is no Wi-Fi.
"""

FILE = "/secrets.json"
FORMAT = 1
