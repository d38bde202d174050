"""The C++17 kernel of the phrase index, the phrase tables and the decoder."""
