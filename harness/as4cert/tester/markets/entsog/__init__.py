"""The tester as a partner in the gas market."""

from as4cert.tester.markets.entsog.customs import GasCustoms

CUSTOMS = GasCustoms
