"""Paints the cells of the tables that change with every trade."""

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from floorsim_ui.kit import theme
from floorsim_ui.kit.drawing import lettering
from floorsim_ui.kit.text.table import LEFT, RIGHT, WASH, Index, Table

_LEANS, _PADDING = {LEFT: 0.0, RIGHT: 1.0}, 3


class QuickCells(QStyledItemDelegate):
    """Paints a cell straight from its row. Qt's own delegate asks the model for seven roles, which is slow."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._rows = table.rows
        self._leans = [_LEANS.get(column.align, 0.5) for column in table.rows.columns]

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if option.state & QStyle.StateFlag.State_HasFocus:
            super().paint(painter, option, index)
            return
        column = index.column()
        cell, lean = self._rows.rows[index.row()][column], self._leans[column]
        if cell.wash:
            painter.fillRect(option.rect, theme.tint(cell.wash, WASH))
        if cell.text:
            box = option.rect.translated(round(_PADDING * (1 - 2 * lean)), 0)
            lettering.write(painter, box, cell.text, cell.colour or theme.tokens().text, bold=cell.bold, lean=lean)
