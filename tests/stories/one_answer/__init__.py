"""Whatever names a municipality with a level gives one answer, over random sites."""
