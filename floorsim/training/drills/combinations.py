KEPT: dict[str, str] = {}
