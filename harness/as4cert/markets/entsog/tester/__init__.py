"""The tester as a partner in the gas market."""

from as4cert.markets.entsog.tester.hooks import EntsogHooks

HOOKS = EntsogHooks
