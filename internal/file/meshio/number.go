package meshio

import (
	"math"
	"strconv"
	"unsafe"
)

// powersOfTen are those that a float64 holds exactly.
var powersOfTen = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18,
	1e19, 1e20, 1e21, 1e22,
}

// ParseFloat reads the finite decimal number at the start of text, correctly rounded, and returns its
// length, which is 0 if there is none. A comma may stand for the point, and Fortran's D for the E.
func ParseFloat(text []byte) (value float64, length int) {
	i, negative := 0, false
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		i, negative = 1, text[0] == '-'
	}
	var mantissa uint64
	digits, exponent, foreign := -i, 0, false
	for ; i < len(text) && text[i]-'0' < 10; i++ {
		mantissa = mantissa*10 + uint64(text[i]-'0')
	}
	digits += i
	if i < len(text) && (text[i] == '.' || text[i] == ',') {
		foreign = text[i] == ','
		i++
		first := i
		for ; i < len(text) && text[i]-'0' < 10; i++ {
			mantissa = mantissa*10 + uint64(text[i]-'0')
		}
		digits, exponent = digits+i-first, first-i
	}
	if digits == 0 {
		return 0, 0
	}
	if i < len(text) && (text[i]|0x20 == 'e' || text[i]|0x20 == 'd') {
		if power, n := ParseInt(text[i+1:]); n > 0 {
			foreign = foreign || text[i]|0x20 == 'd'
			i, exponent = i+1+n, exponent+int(max(-1e6, min(power, 1e6)))
		}
	}
	// With an exact mantissa and an exact power of ten, one operation rounds once.
	if digits > 19 || mantissa >= 1<<53 || exponent < -22 || exponent > 22 {
		return parseLongFloat(text[:i], foreign)
	}
	value = float64(int64(mantissa))
	if exponent < 0 {
		value /= powersOfTen[-exponent]
	} else {
		value *= powersOfTen[exponent]
	}
	if negative {
		value = -value
	}
	return value, i
}

func parseLongFloat(text []byte, foreign bool) (value float64, length int) {
	if foreign {
		var room [40]byte
		plain := append(room[:0], text...)
		for i, c := range plain {
			switch c {
			case ',':
				plain[i] = '.'
			case 'd', 'D':
				plain[i] = 'e'
			}
		}
		text = plain
	}
	value, err := strconv.ParseFloat(unsafe.String(&text[0], len(text)), 64) // which keeps no reference
	if err != nil || math.IsInf(value, 0) {
		return 0, 0
	}
	return value, len(text)
}

// ParseInt reads the whole number at the start of text and returns its length, which is 0 if there is
// none or it has more than 18 digits.
func ParseInt(text []byte) (value int64, length int) {
	first := 0
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		first = 1
	}
	i := first
	for ; i < len(text) && text[i]-'0' < 10; i++ {
		value = value*10 + int64(text[i]-'0')
	}
	if i == first || i-first > 18 {
		return 0, 0
	}
	if text[0] == '-' {
		value = -value
	}
	return value, i
}
