import pytest

from as4cert.errors import UsageError
from as4cert.markets.gaz_system.target.settings import GazSystemSettings
from as4cert.target.loading import load_target
from labs import edit


def test_a_data_type_takes_from_the_common_format_what_it_does_not_say(target_file):
    edit(target_file, 'separator = ";"', 'separator = "\\t"')
    edit(target_file, r"# \[gaz_system.csv_for.*\n# ", "[gaz_system.csv_for.ALRM_SRC]\n")
    settings = load_target(target_file).settings(GazSystemSettings)
    special, usual = settings.format_of("ALRM_SRC"), settings.format_of("ARCH_COR")
    assert (special.encoding, special.separator) == ("windows-1250", "\t")
    assert (usual.encoding, usual.separator) == ("UTF-8", "\t")


@pytest.mark.parametrize(
    ("old", "new", "hint"),
    [
        ('encoding = "UTF-8"', 'encoding = "UTF-9"', "no encoding 'UTF-9'"),
        ('separator = ";"', 'separator = ";;"', "one character"),
        ('"ARCH_SRC"', '"ARCH_SCR"', "ARCH_SRC?"),
        ('"sync", "pushPull"', '"sync", "pull"', "pushPull"),
        ('"push", ', "", "no push"),
        ("max_days = 31", "max_dais = 31", "max_days?"),
        ('"klient2"', '"klient1"', "client_name of its own"),
        ('forbidden_device = "1900"', 'forbidden_device = "1001"', "also listed"),
        (r"# \[gaz_system.algorithms]", '[gaz_system.algorithms]\ndigest = "md5"', "'md5'"),
        (r"# \[gaz_system.csv_for.*", "[gaz_system.csv_for.ALARMS]", "'alarms'"),
    ],
)
def test_a_bad_setting_is_named_with_its_line(target_file, old, new, hint):
    edit(target_file, old, new)
    with pytest.raises(UsageError, match=r"line \d+: gaz_system") as raised:
        load_target(target_file)
    assert hint in str(raised.value)
