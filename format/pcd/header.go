package pcd

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"

	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// field is something that each point has.
type field struct {
	name        string
	kind        string // "f", "i" or "u"
	size, count int64  // of its numbers
	offset      int64  // in a point's record
}

type header struct {
	fields   []field
	stride   int64 // the size of a point's record
	points   int64
	encoding string
}

// readHeader reads up to the end of the line DATA.
func readHeader(s *meshio.Scanner) (h header) {
	const longest = 1 << 20 // of a field; descriptors have a few thousand numbers
	width, height := int64(0), int64(1)
	each := func(read func(f *field)) {
		for i := range h.fields {
			read(&h.fields[i])
		}
	}
	for ; h.encoding == "" && s.Running(); s.EndLine() {
		s.Advance()
		switch strings.ToLower(string(s.Word())) {
		case "version", "viewpoint":
		case "fields", "columns":
			for s.More() {
				h.fields = append(h.fields, field{name: strings.ToLower(string(s.Word())), kind: "f", size: 4, count: 1})
			}
		case "size":
			each(func(f *field) { f.size = s.Int() })
		case "type":
			each(func(f *field) { f.kind = strings.ToLower(string(s.Word())) })
		case "count":
			each(func(f *field) { f.count = s.Int() })
		case "width":
			width = s.Int()
		case "height":
			height = s.Int()
		case "points":
			h.points = s.Int()
		case "data":
			h.encoding = strings.ToLower(string(s.Word()))
			if !slices.Contains([]string{"ascii", "binary", "binary_compressed"}, h.encoding) {
				s.Expected("ascii, binary or binary_compressed")
			}
		default:
			s.Expected("a line of a PCD header, such as FIELDS or DATA")
		}
	}
	if h.points == 0 {
		h.points = min(width, math.MaxInt32) * min(height, math.MaxInt32)
	}
	each(func(f *field) {
		isNumber := f.size == 4 || f.size == 8 || (f.size == 1 || f.size == 2) && f.kind != "f"
		if !isNumber || !slices.Contains([]string{"f", "i", "u"}, f.kind) || f.count < 1 || f.count > longest {
			s.Failf("the field %s cannot have %d numbers of type %s and size %d", input.Quote(f.name), f.count, input.Quote(f.kind), f.size)
		}
		f.offset = h.stride
		h.stride += f.size * f.count
	})
	return h
}

// find returns the indices of some fields, or nil unless all are there.
func (h *header) find(names ...string) (found []int) {
	for _, name := range names {
		i := slices.IndexFunc(h.fields, func(f field) bool { return f.name == name })
		if i < 0 {
			return nil
		}
		found = append(found, i)
	}
	return found
}

// isColor reports whether the field's bits are 0xAARRGGBB, whatever its type says.
func (f *field) isColor() bool { return (f.name == "rgb" || f.name == "rgba") && f.size == 4 }

// decode returns the field's first number.
func (f *field) decode(data []byte) float64 {
	var padded [8]byte
	copy(padded[:], data[:f.size])
	bits, spare := binary.LittleEndian.Uint64(padded[:]), 64-8*f.size
	switch {
	case f.kind == "u" || f.isColor():
		return float64(bits)
	case f.kind == "i":
		return float64(int64(bits) << spare >> spare)
	case f.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// parse reads the field's numbers from a line, and returns the first.
func (f *field) parse(s *meshio.Scanner) float64 {
	start := s.Pos
	value, ok := s.TryFloat()
	isWhole := !bytes.ContainsAny(s.Text[start:s.Pos], ".eE")
	if !ok {
		value = math.NaN()
		if !meshio.IsMissing(s.Word()) {
			s.Expected("a number")
		}
	}
	for i := int64(1); i < f.count && s.Err == nil; i++ {
		s.LaxFloat()
	}
	// A colour is printed as a whole number, or as the float that has its bits.
	if f.isColor() && f.kind == "f" && !isWhole {
		return float64(math.Float32bits(float32(value)))
	}
	return value
}
