"""The stresses of a test and, once there are profiles, which rows follow them."""

from functools import partial

from PySide6.QtWidgets import QWidget

from bbs_engine.regression.profiles import Profile
from bbs_engine.tools.stresses import proposed_stress

from ...toolkit.views.open_analysis import OpenAnalysis
from ...toolkit.views.stress_rows import StressRows
from ...widgets import dialogs
from ...widgets.controls import Choice, button
from ...widgets.layouts import Form, column
from .choices import column_naming
from .profile_dialog import ProfileDialog


class StressForm(QWidget):
    def __init__(self, shown: OpenAnalysis) -> None:
        super().__init__()
        self._shown, self.stresses = shown, StressRows(shown)
        self.edit = button("Steps and ramps…", self._edit, "For a stress that changed on test, or changes in use.")
        self.profile = Choice("Profile of each row", on_choice=lambda name: shown.choose(profile=name))
        self.duty = Choice("In use", on_choice=lambda name: shown.choose(use_profile=name))
        self._form = Form(self.profile, self.duty)
        column(self.stresses, self.edit, self._form, on=self)
        shown.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        choices, data_set = self._shown.choices, self._shown.data_set()
        self.profile.offer({"": "No column", **{name: name for name in (data_set.table.names if data_set else ())}})
        self.duty.offer({"": "Constant stress", **{each.name: f'Repeat "{each.name}"' for each in choices.profiles}})
        self.profile.display(choices.profile)
        self.duty.display(choices.use_profile)
        for control in (self.profile, self.duty):
            self._form.setRowVisible(control, bool(choices.profiles))
        for name, block in self.stresses.blocks.items():
            block.use.setEnabled(not (choices.use_profile and name in choices.profiled))

    def _edit(self) -> None:
        choices = self._shown.choices
        names = choices.profiled or [stress.column for stress in choices.stresses if stress.relation != "factor"]
        dialog = ProfileDialog(self, choices.profiles, names, self._shown.session.project.data_sets)
        dialogs.open_dialog(dialog, partial(self._use_those_of, dialog))

    def _use_those_of(self, dialog: ProfileDialog) -> None:
        self.use_profiles(dialog.profiles)

    def use_profiles(self, profiles: tuple[Profile, ...]) -> None:
        """Their stresses are added, and those that only the old profiles had are removed."""
        choices, data_set = self._shown.choices, self._shown.data_set()
        if data_set is None:
            return
        table, profiled = data_set.table, profiles[0].columns if profiles else []
        stresses = {s.column: s for s in choices.stresses if s.column in (*table.names, *profiled)}
        stresses |= {
            name: proposed_stress(table, name) for name in profiled if name not in (*stresses, *choices.profiled)
        }
        self._shown.choose(
            profiles=profiles,
            stresses=tuple(stresses.values()),
            profile=(choices.profile or column_naming(profiles, table)) if profiles else "",
            use_profile=choices.use_profile if any(each.name == choices.use_profile for each in profiles) else "",
            left_out=(),
        )
