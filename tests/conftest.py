import os

# Rendering takes seconds, so only the tests that are about it ask for a generator.
os.environ["AS4CERT_ALLURE"] = "none"
