"""`check_sampler`: tests a sampler that someone else wrote, from its output alone."""
