"""Speed beside a peer in the same run, a module for each subject."""
