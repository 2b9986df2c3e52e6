"""This market's part of a new lab: a second client, and the table that describes both."""

from pathlib import Path

from as4cert.pki.authority import Authority, Order
from as4cert.pki.storage import save_credential
from as4cert.target.lab import LabPlan

_OTHER_ID = "00X-AS4CERT-003G"
_AGREED = """\
# What the client and GAZ-SYSTEM have agreed. Set the product up like this, or change it here.
[gaz_system]
client_name = "klient1"  # in AgreementRef and in the name of the client's channel
patterns = ["sync", "pushPull"]
test_patterns = ["push", "pushBack", "sync", "pushPull"]
signing_certificate = "certs/product/sign.pem"  # needed if its signatures only refer to it
# test_uris = "ebxmlmsg"  # send the test Service and Action as the text misprints them
# test_channel = "http://gaz-system.pl/TestService/mpc/klient1"  # where a pong is pulled
# result_delay = 5  # seconds until `as4cert serve` has a result ready to be pulled

# What the client may see. The first data type is the one that most scenarios ask for.
[gaz_system.rights]
data_types = ["ARCH_COR", "ARCH_SRC", "ALRM_COR", "ALRM_SRC", "AKDG_COR_HOUR", "AKDG_COR_ORP"]
devices = ["1001", "1002", "1003", "1004"]
device_sets = ["2001", "2002"]

[gaz_system.csv]
encoding = "UTF-8"
separator = ";"
# [gaz_system.csv_for.ALRM_SRC]  # where one data type differs
# encoding = "windows-1250"

[gaz_system.sample]
# day = 2026-01-15  # one for which there are data of each type; else the day before yesterday
fields = ["TIME", "STATION"]  # some, and not all, of the fields of the first data type
forbidden_device = "1900"  # these exist, and the client may not see them
forbidden_device_set = "2900"

# The text names no algorithms. The defaults are those of the ENTSOG profile 3.6.
# [gaz_system.algorithms]
# signature = "http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"
# digest = "http://www.w3.org/2001/04/xmlenc#sha256"
# content_encryption = "http://www.w3.org/2009/xmlenc11#aes128-gcm"
# key_encryption = "http://www.w3.org/2009/xmlenc11#rsa-oaep"
"""
_FOR_A_SERVER = f"""
[gaz_system.sla]
max_days = 31  # from dateFrom to dateTo
max_ids = 3    # devices or device sets in one request

# A second client of the server. It tries to pull the first one's results, and uses up its quota.
[[gaz_system.other_clients]]
client_name = "klient2"
party_id = "{_OTHER_ID}"
sign = {{ certificate = "certs/klient2/sign.pem", key = "certs/klient2/sign.key" }}
encrypt = {{ certificate = "certs/klient2/encrypt.pem", key = "certs/klient2/encrypt.key" }}
rights = {{ data_types = ["ARCH_COR", "ALRM_COR"], devices = ["1900"], device_sets = ["2900"] }}
sla = {{ max_requests = 3, period = 10 }}  # seconds
"""


def extend_lab(folder: Path, plan: LabPlan, authority: Authority) -> str:
    if "server" not in plan.roles:
        return _AGREED
    keys, url = folder / "certs" / "klient2", "https://klient2.example.com/as4"
    # One key for both: making RSA keys is most of the time that a lab takes.
    key = authority.recipe.lab_key(authority.recipe.leaf.key, "klient2")
    for purpose in ("sign", "encrypt"):
        order = Order(purpose, "other client", _OTHER_ID, url)
        save_credential(keys / purpose, authority.issue(order, key))
    return _AGREED + _FOR_A_SERVER
