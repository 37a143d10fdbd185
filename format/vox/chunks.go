// Package vox reads and writes MagicaVoxel's .vox files, with their palettes, materials and scene graphs.
// A voxel is one unit wide, and Z is up.
package vox

import (
	"encoding/binary"
	"errors"
)

// Signature is how every .vox file starts.
const Signature = "VOX "

// maxSide is the most voxels that one model has along an axis.
const maxSide = 256

var errShort = errors.New("it ends too soon")

// cursor takes values off the front of some bytes. After the first fault it returns zeros.
type cursor struct {
	data []byte
	err  error
}

func (c *cursor) bytes(n int) []byte {
	if c.err == nil && (n < 0 || n > len(c.data)) {
		c.err = errShort
	}
	if c.err != nil {
		return nil
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

func (c *cursor) int() int {
	if b := c.bytes(4); b != nil {
		return int(int32(binary.LittleEndian.Uint32(b)))
	}
	return 0
}

// count reads the length of a list whose items take at least size bytes each.
func (c *cursor) count(size int) int {
	n := c.int()
	if n < 0 || n > len(c.data)/size {
		c.err = errShort
		return 0
	}
	return n
}

func (c *cursor) string() string { return string(c.bytes(c.int())) }

func (c *cursor) dictionary() map[string]string {
	pairs := map[string]string{}
	for range c.count(8) {
		key := c.string()
		pairs[key] = c.string()
	}
	return pairs
}

// chunk reads a chunk's name, its own content, and that of the chunks within it.
func (c *cursor) chunk() (name string, content, children []byte) {
	name = string(c.bytes(4))
	own, within := c.int(), c.int()
	return name, c.bytes(own), c.bytes(within)
}

// record is the content of a chunk being written.
type record []byte

func (r record) ints(values ...int) record {
	for _, v := range values {
		r = binary.LittleEndian.AppendUint32(r, uint32(v))
	}
	return r
}

// dictionary appends keys and values, which come by turns.
func (r record) dictionary(pairs ...string) record {
	r = r.ints(len(pairs) / 2)
	for _, s := range pairs {
		r = append(r.ints(len(s)), s...)
	}
	return r
}

// header appends the start of a chunk without children, for content of the given size.
func (r record) header(name string, size int) record { return append(r, name...).ints(size, 0) }

func (r record) chunk(name string, content record) record {
	return append(r.header(name, len(content)), content...)
}
