"""The typed form of a definition: what it says of an election of any size, as plain data."""
