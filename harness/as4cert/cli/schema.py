"""as4cert schema"""

import json
from argparse import Namespace

from as4cert.target.schema import target_schema


def main(arguments: Namespace) -> int:
    print(json.dumps(target_schema(), indent=1))
    return 0
