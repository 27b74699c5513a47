"""Which screen each role has."""

from floorsim.pit.places import PitRole
from floorsim_ui.screens.pit.onlooker_screen import OnlookerScreen
from floorsim_ui.screens.pit.role_screen import RoleScreen

SCREENS: dict[PitRole | None, type[RoleScreen]] = {
    PitRole.MAKER: OnlookerScreen,
    PitRole.SPECIALIST: OnlookerScreen,
    None: OnlookerScreen,
    PitRole.BROKER: OnlookerScreen,
    PitRole.OFFICIAL: OnlookerScreen,
}
