"""The register (発表台帳): which record is which, its versions, and the edition that it is bound to."""
