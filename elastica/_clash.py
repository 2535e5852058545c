"""PyElastica also installs a package called `elastica`, and pip overwrites one with the other in silence."""

import warnings
from importlib import metadata

from elastica.errors import ElasticaWarning


def warn_of_pyelastica() -> None:
    try:
        metadata.distribution("pyelastica")
    except metadata.PackageNotFoundError:
        return
    warnings.warn(
        "PyElastica is installed in this environment too. Both use the package name `elastica`, so their files "
        "overwrite each other. Install each in an environment of its own.",
        ElasticaWarning,
        stacklevel=3,
    )
