"""The old place of these names, until their users have moved."""

from p4conform.campaign.externs import use_externs
from p4conform.campaign.open_targets import (
    VALIDATED_P4C,
    check_target_name,
    close_targets,
    open_named,
    worker_target,
)

__all__ = [
    "VALIDATED_P4C",
    "check_target_name",
    "close_targets",
    "open_named",
    "use_externs",
    "worker_target",
]
