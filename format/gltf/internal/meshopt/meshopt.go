// Package meshopt decodes buffer views as glTF's EXT_meshopt_compression and KHR_meshopt_compression describe.
package meshopt

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/hewn3d/hewn/internal/input"
)

// Layout describes a compressed view, with the extension's own names.
type Layout struct {
	Count  int64  `json:"count"`
	Stride int64  `json:"byteStride"`
	Mode   string `json:"mode"`
	Filter string `json:"filter"`
}

var errDamaged = errors.New("the meshopt data is damaged or cut short")

// Decode returns the elements in data, which is part of file and counts against its limits.
func Decode(file *input.File, data []byte, l Layout) ([]byte, error) {
	const longestStride, bestRatio = 256, 1024
	if len(data) == 0 || l.Stride <= 0 || l.Stride > longestStride || l.Count < 0 || l.Count > bestRatio*int64(len(data))/l.Stride {
		return nil, errDamaged
	}
	if err := file.Reserve(l.Count * l.Stride); err != nil {
		return nil, err
	}
	out, stride := make([]byte, l.Count*l.Stride), int(l.Stride)
	s := &stream{data: data[1:]}
	isIndex := stride == 2 || stride == 4
	switch header := data[0]; {
	case l.Mode == "ATTRIBUTES" && (header == 0xa0 || header == 0xa1) && stride%4 == 0:
		s.attributes(out, stride, header == 0xa1)
	case l.Mode == "TRIANGLES" && header == 0xe1 && isIndex && l.Count%3 == 0:
		s.triangles(out, stride)
	case l.Mode == "INDICES" && header == 0xd1 && isIndex:
		s.indices(out, stride)
	default:
		return nil, fmt.Errorf("the meshopt mode %s does not go with the header %#x and %d elements of %d bytes", input.Quote(l.Mode), header, l.Count, stride)
	}
	if s.short || len(s.data) > 0 {
		return nil, errDamaged
	}
	return out, unfilter(out, stride, l.Filter)
}

// stream is the data that is yet to be read. Past its end it yields zeros.
type stream struct {
	data  []byte
	short bool
}

func (s *stream) bytes(n int) []byte {
	if n > len(s.data) {
		s.short = true
		return make([]byte, n)
	}
	taken := s.data[:n]
	s.data = s.data[n:]
	return taken
}

// tail takes bytes from the end.
func (s *stream) tail(n int) []byte {
	body := s.bytes(max(0, len(s.data)-n))
	taken := s.bytes(n)
	s.data = body
	return taken
}

func (s *stream) byte() byte { return s.bytes(1)[0] }

func (s *stream) varint() uint32 {
	value, n := binary.Uvarint(s.data)
	s.short = s.short || n <= 0
	s.bytes(max(n, 0))
	return uint32(value)
}

func unzigzag(v uint32) uint32 { return v>>1 ^ -(v & 1) }

// get and put handle little-endian numbers that fill their slices.
func get(from []byte) (v uint32) {
	for i, b := range from {
		v |= uint32(b) << (8 * i)
	}
	return v
}

func put(to []byte, v uint32) {
	for i := range to {
		to[i] = byte(v >> (8 * i))
	}
}
