package meshio

import (
	"encoding/binary"
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/hewn3d/hewn/geom"
)

// Writer buffers text and little-endian numbers. It keeps the first error for Flush.
type Writer struct {
	to     io.Writer
	buffer []byte
	err    error
}

const flushSize = 64 << 10

// NewWriter returns a writer to w.
func NewWriter(w io.Writer) *Writer { return &Writer{to: w, buffer: make([]byte, 0, flushSize+256)} }

// Flush writes out what is buffered, and returns the first error.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.to.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}

func (w *Writer) keep(buffer []byte) *Writer {
	w.buffer = buffer
	if len(buffer) >= flushSize {
		w.err = w.Flush()
	}
	return w
}

// Text writes s.
func (w *Writer) Text(s string) *Writer { return w.keep(append(w.buffer, s...)) }

// Int writes a prefix and then n in decimal.
func (w *Writer) Int(prefix string, n int) *Writer {
	return w.keep(strconv.AppendInt(append(w.buffer, prefix...), int64(n), 10))
}

// Float writes a prefix and then the shortest decimal that reads back as x.
func (w *Writer) Float(prefix string, x float64) *Writer {
	if x == 0 {
		x = 0 // and not -0
	}
	return w.keep(strconv.AppendFloat(append(w.buffer, prefix...), x, 'g', -1, 64))
}

// Vec3 writes a prefix and then three numbers with spaces between them.
func (w *Writer) Vec3(prefix string, v geom.Vec3) *Writer {
	return w.Float(prefix, v.X).Float(" ", v.Y).Float(" ", v.Z)
}

// Triangle writes a prefix and then three indices with spaces between them.
func (w *Writer) Triangle(prefix string, t [3]uint32) *Writer {
	return w.Int(prefix, int(t[0])).Int(" ", int(t[1])).Int(" ", int(t[2]))
}

// Bytes writes raw bytes.
func (w *Writer) Bytes(b ...byte) *Writer { return w.keep(append(w.buffer, b...)) }

// Uint32 writes four bytes.
func (w *Writer) Uint32(n uint32) *Writer {
	return w.keep(binary.LittleEndian.AppendUint32(w.buffer, n))
}

// Float32s writes each number in four bytes.
func (w *Writer) Float32s(numbers ...float64) *Writer {
	for _, x := range numbers {
		w.buffer = binary.LittleEndian.AppendUint32(w.buffer, math.Float32bits(float32(x)))
	}
	return w.keep(w.buffer)
}

// Float64s writes each number in eight bytes.
func (w *Writer) Float64s(numbers ...float64) *Writer {
	for _, x := range numbers {
		w.buffer = binary.LittleEndian.AppendUint64(w.buffer, math.Float64bits(x))
	}
	return w.keep(w.buffer)
}

// CheckFloat32 is [geom.Mesh.Validate] for a format that stores single precision.
func CheckFloat32(mesh *geom.Mesh) error {
	for _, v := range mesh.Vertices {
		if v.MaxAbs() > math.MaxFloat32 {
			return errors.New("the coordinates are too large for the format's 32-bit numbers")
		}
	}
	return mesh.Validate()
}

// Token returns a name as one word that means nothing to a line-based format or to a file system.
func Token(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.In(r, unicode.L, unicode.N, unicode.M) || strings.ContainsRune("-+.()", r) {
			return r
		}
		return '_'
	}, name)
}
