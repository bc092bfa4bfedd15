"""The two ways in which every contract is worked out, and the terms that features use for both."""
