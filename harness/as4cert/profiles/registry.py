"""Finding the profiles."""

from functools import cache
from inspect import get_annotations

from as4cert.errors import UsageError
from as4cert.extension import MarketError, hooks_of, profile_names
from as4cert.files import suggestion
from as4cert.profiles.profile import Profile


@cache
def load_profile(name: str) -> Profile:
    if name not in profile_names():
        raise UsageError(f"there is no profile {name!r}. {suggestion(name, profile_names())}")
    profile = hooks_of(name, "profile", Profile)
    if missing := [member for member in get_annotations(Profile) if not hasattr(profile, member)]:
        raise MarketError(f"the profile {name} must set {', '.join(missing)}")
    return profile


def check_role(profile: Profile, role: str) -> str:
    if role not in profile.roles:
        hint = suggestion(role, profile.roles)
        raise UsageError(f"the profile {profile.name} has no role {role!r}. {hint}")
    return role


def check_edition(profile: Profile, edition: str | None) -> str:
    """The edition to use: the profile's default if none is named."""
    if edition is not None and edition not in profile.editions:
        editions = ", ".join(profile.editions)
        raise UsageError(f"the profile {profile.name} has the editions {editions}, not {edition}")
    return edition or next(iter(profile.editions))
