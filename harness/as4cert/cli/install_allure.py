"""as4cert install-allure"""

from argparse import Namespace

from as4cert.report.allure_report import PACKAGE, install_generator


def main(arguments: Namespace) -> int:
    print(f"Installed {PACKAGE} in {install_generator()}. Runs now write allure.html too.")
    return 0
