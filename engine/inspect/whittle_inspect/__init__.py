"""Runs inside gdb, and reads the objects of a paused worker for the engine. Start at `server.py`."""
