"""ebCore CPPA3 as ENTSOG profiles it: party profiles (CPP), agreements (CPA) and their tables."""
