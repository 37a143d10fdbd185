package ply

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// source yields the records of a text or binary body. Either way, its failure is kept in text.Err.
type source struct {
	file           *input.File
	text           *meshio.Scanner
	data           []byte // what is left of a binary body
	isBinary, swap bool
	keepMissing    bool // lets coordinates be NaN

	element *element
	index   int64 // of the current record
}

func (s *source) failf(format string, args ...any) {
	if s.text.Err == nil {
		line, cause := 0, fmt.Errorf(format, args...)
		if !s.isBinary {
			line = s.text.Line()
		}
		s.text.Err = s.file.Errorf(line, 0, "%s %d of %d: %w", input.Safe(s.element.name), s.index+1, s.element.count, cause)
	}
	s.data = nil
}

// begin starts on an element, if there are bytes enough for as many records as the header promises.
func (s *source) begin(e *element) bool {
	s.element, s.index = e, 0
	least, left := 2*len(e.properties), s.text.Left()+1
	if s.isBinary {
		least, left = 0, len(s.data)
		for _, p := range e.properties {
			if p.length != none {
				least += sizes[p.length]
			} else {
				least += sizes[p.value]
			}
		}
	}
	if least > 0 && e.count > int64(left/least) && s.text.Err == nil {
		s.text.Err = s.file.Errorf(0, 0, "the header promises %d of the element %s, but there is room for only %d; the file may have been cut short",
			e.count, input.Quote(e.name), left/least)
	}
	return s.text.Err == nil
}

// record reads one record, each property into the place of its role.
func (s *source) record(e *element, scalars *[roleIndices]float64, lists *[roleCount - roleIndices][]float64) {
	if !s.isBinary {
		s.text.Advance()
	}
	for _, p := range e.properties {
		if p.length == none {
			scalars[p.role] = s.value(p.value, p.role >= roleX && p.role <= roleZ)
			continue
		}
		length := s.value(p.length, true)
		if !(length >= 0) || length > float64(len(s.data)+s.text.Left()) {
			s.failf("a list of %.10g values does not fit in the file; it may have been cut short", length)
			return
		}
		if p.role == ignored {
			for i := 0; i < int(length) && s.text.Err == nil; i++ {
				s.value(p.value, false)
			}
			continue
		}
		list := lists[p.role-roleIndices][:0]
		for len(list) < int(length) && s.text.Err == nil {
			list = append(list, s.value(p.value, p.role == roleIndices))
		}
		lists[p.role-roleIndices] = list
	}
}

// value reads one number. In text, one that is not needed for the shape may be any word.
func (s *source) value(kind number, needed bool) float64 {
	if !s.isBinary {
		if needed && s.keepMissing {
			value, ok := s.text.TryFloat()
			if !ok {
				value = math.NaN()
				if !meshio.IsMissing(s.text.Word()) {
					s.text.Expected("a number")
				}
			}
			return value
		}
		if needed {
			return s.text.Float()
		}
		return s.text.LaxFloat()
	}
	size := sizes[kind]
	if len(s.data) < size {
		s.failf("the file ends; it may have been cut short")
		return 0
	}
	var raw uint64
	switch size {
	case 1:
		raw = uint64(s.data[0])
	case 2:
		raw = uint64(binary.LittleEndian.Uint16(s.data))
	case 4:
		raw = uint64(binary.LittleEndian.Uint32(s.data))
	default:
		raw = binary.LittleEndian.Uint64(s.data)
	}
	s.data = s.data[size:]
	spare := uint(64-8*size) & 63
	if s.swap {
		raw = bits.ReverseBytes64(raw) >> spare
	}
	switch kind {
	case float32Type:
		return float64(math.Float32frombits(uint32(raw)))
	case float64Type:
		return math.Float64frombits(raw)
	case int8Type, int16Type, int32Type, int64Type:
		return float64(int64(raw<<spare) >> spare)
	}
	return float64(raw)
}
