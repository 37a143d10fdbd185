package scene

import (
	"fmt"
	"strconv"
)

// Unit is the length that the number 1 stands for, in millimetres. Zero means that it is not known.
type Unit float64

// The units that have names.
const (
	Micrometre Unit = 0.001
	Millimetre Unit = 1
	Centimetre Unit = 10
	Metre      Unit = 1000
	Inch       Unit = 25.4
	Foot       Unit = 304.8
)

var unitNames = map[Unit]string{0: "", Micrometre: "um", Millimetre: "mm", Centimetre: "cm", Metre: "m", Inch: "in", Foot: "ft"}

// String returns um, mm, cm, m, in or ft; nothing for zero; and for any other unit its length, as in "914.4 mm".
func (u Unit) String() string {
	if name, ok := unitNames[u]; ok {
		return name
	}
	return strconv.FormatFloat(float64(u), 'g', -1, 64) + " mm"
}

// ParseUnit returns the unit of a name that [Unit.String] gives, or zero for the empty name.
func ParseUnit(name string) (Unit, error) {
	for unit, known := range unitNames {
		if name == known {
			return unit, nil
		}
	}
	return 0, fmt.Errorf("the unit %q is none of um, mm, cm, m, in and ft", name)
}
