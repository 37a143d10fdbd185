package dxf

import (
	"slices"
	"strconv"
)

// insertionUnits gives the length in millimetres of each value of the header's $INSUNITS.
var insertionUnits = []float64{
	0, 25.4, 304.8, 1609344, 1, 10, 1000, 1e6, 25.4e-6, 0.0254, 914.4, 1e-7, 1e-6, 0.001, 100, 1e4, 1e5, 1e12,
	1.495978707e14, 9.4607304725808e18, 3.0856775814913673e19,
	1200e3 / 3937, 100e3 / 3937, 3600e3 / 3937, 6336e6 / 3937, // the US survey foot, inch, yard and mile
}

// Unit returns the length in millimetres that the number 1 stands for, or 0 if the drawing does not say.
func (d *Drawing) Unit() float64 { return d.unit }

// setUnit takes the value of $INSUNITS.
func (d *Drawing) setUnit(value string, line int) {
	code, err := strconv.Atoi(value)
	if err != nil || code < 0 || code >= len(insertionUnits) {
		d.file.Warnf(line, 1, "$INSUNITS names no unit, and is ignored")
		return
	}
	d.unit = insertionUnits[code]
}

// unitVariable returns the header's variable for a unit, or nothing if DXF has no such unit.
func unitVariable(unit float64) string {
	if code := slices.Index(insertionUnits, unit); code > 0 {
		return "  9\n$INSUNITS\n 70\n" + strconv.Itoa(code) + "\n"
	}
	return ""
}
