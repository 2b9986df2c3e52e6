"""A conformance suite for AS4 products in European energy markets.

The command line, the target file, the driver protocol and the report formats are the public
interface. The Python modules are internal.
"""

__version__ = "0.1.0"
