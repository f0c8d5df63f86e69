"""The server, its cache, the pacing of long work, and the address."""
