"""Which screen each role has."""

from floorsim.pit.places import PitRole
from floorsim_ui.screens.pit.broker.clerk_screen import ClerkScreen
from floorsim_ui.screens.pit.broker.screen import BrokerScreen
from floorsim_ui.screens.pit.maker.screen import MakerScreen
from floorsim_ui.screens.pit.official.screen import OfficialScreen
from floorsim_ui.screens.pit.onlooker_screen import OnlookerScreen
from floorsim_ui.screens.pit.role_screen import RoleScreen

SCREENS: dict[PitRole | None, type[RoleScreen]] = {
    PitRole.MAKER: MakerScreen,
    PitRole.SPECIALIST: MakerScreen,
    None: OnlookerScreen,
    PitRole.BROKER: BrokerScreen,
    PitRole.CLERK: ClerkScreen,
    PitRole.OFFICIAL: OfficialScreen,
}
