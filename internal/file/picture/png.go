// Package picture writes image files: PNG, PFM, OpenEXR and animated GIF.
package picture

import (
	"context"
	"encoding/binary"
	"hash/adler32"
	"hash/crc32"
	"image"
	"io"
	"sync"
	"sync/atomic"

	"github.com/hewn3d/hewn/internal/parallel"
)

// stripBytes is about how much of a PNG is compressed at a time: enough to pay for a Huffman table,
// and little enough to stay in the cache.
const stripBytes = 160 << 10

// strip is a run of rows, compressed on its own.
type strip struct {
	// waiting counts the pixels of its rows, and of the row above, that are not finished.
	waiting  atomic.Int64
	chunk    []byte
	checksum uint32 // Adler-32 of the filtered rows
	length   int    // of the filtered rows
}

// PNGEncoder compresses an sRGB picture while it is being made. The bytes do not depend on the order
// in which that happens.
type PNGEncoder struct {
	picture        *image.NRGBA
	channels, rows int // rows in a strip
	strips         []strip
	scratch        sync.Pool
}

type pngScratch struct {
	filtered []byte
	deflater
}

// NewPNGEncoder returns an encoder of a picture, with its alpha channel or without.
func NewPNGEncoder(picture *image.NRGBA, alpha bool) *PNGEncoder {
	e := &PNGEncoder{picture: picture, channels: 3, scratch: sync.Pool{New: func() any { return new(pngScratch) }}}
	if alpha {
		e.channels = 4
	}
	e.rows = max(1, stripBytes/(e.channels*picture.Rect.Dx()))
	e.strips = make([]strip, (picture.Rect.Dy()+e.rows-1)/e.rows)
	for i := range e.strips {
		e.strips[i].waiting.Store(e.needs(i, picture.Rect))
	}
	return e
}

// needs returns how many pixels of a part of the picture a strip depends on.
func (e *PNGEncoder) needs(strip int, part image.Rectangle) int64 {
	whole := e.picture.Rect
	part = part.Intersect(image.Rect(0, strip*e.rows-1, whole.Dx(), (strip+1)*e.rows).Add(whole.Min))
	return int64(part.Dx()) * int64(part.Dy())
}

// Finished says, once for each pixel, that a part of the picture will not change. It compresses the
// strips that this completes, and may be called concurrently.
func (e *PNGEncoder) Finished(part image.Rectangle) {
	top := e.picture.Rect.Min.Y
	for i := (part.Min.Y - top) / e.rows; i <= min((part.Max.Y-top)/e.rows, len(e.strips)-1); i++ {
		if n := e.needs(i, part); n > 0 && e.strips[i].waiting.Add(-n) == 0 {
			e.compress(i)
		}
	}
}

func (e *PNGEncoder) compress(i int) {
	own, s := e.scratch.Get().(*pngScratch), &e.strips[i]
	own.filtered = filterRows(own.filtered, e.picture, e.channels, i*e.rows, min((i+1)*e.rows, e.picture.Rect.Dy()))
	s.chunk, s.checksum, s.length = chunk("IDAT", own.compress(own.filtered)), adler32.Checksum(own.filtered), len(own.filtered)
	e.scratch.Put(own)
}

// WritePNG writes a finished picture.
func WritePNG(ctx context.Context, w io.Writer, picture *image.NRGBA, alpha bool) error {
	return NewPNGEncoder(picture, alpha).Write(ctx, w)
}

// Write compresses the strips that are left, in parallel, and writes the file.
func (e *PNGEncoder) Write(ctx context.Context, w io.Writer) error {
	err := parallel.For(ctx, len(e.strips), func(_, i int) error {
		if e.strips[i].chunk == nil {
			e.compress(i)
		}
		return nil
	})
	if err != nil {
		return err
	}
	width, height, colorType := e.picture.Rect.Dx(), e.picture.Rect.Dy(), byte(2)
	if e.channels == 4 {
		colorType = 6
	}
	header := binary.BigEndian.AppendUint64(nil, uint64(width)<<32|uint64(height))
	parts := [][]byte{
		[]byte("\x89PNG\r\n\x1a\n"), chunk("IHDR", append(header, 8, colorType, 0, 0, 0)),
		chunk("sRGB", []byte{0}), chunk("IDAT", []byte{0x78, 0x01}),
	}
	checksum := uint32(1)
	for i := range e.strips {
		s := &e.strips[i]
		parts, checksum = append(parts, s.chunk), joinAdler(checksum, s.checksum, s.length)
	}
	lastBlock := []byte{1, 0, 0, 0xff, 0xff}
	return writeAll(w, append(parts, chunk("IDAT", binary.BigEndian.AppendUint32(lastBlock, checksum)), chunk("IEND", nil)))
}

func writeAll(w io.Writer, parts [][]byte) error {
	for _, part := range parts {
		if _, err := w.Write(part); err != nil {
			return err
		}
	}
	return nil
}

func chunk(name string, data []byte) []byte {
	c := binary.BigEndian.AppendUint32(make([]byte, 0, len(data)+12), uint32(len(data)))
	c = append(append(c, name...), data...)
	return binary.BigEndian.AppendUint32(c, crc32.ChecksumIEEE(c[4:]))
}

// joinAdler returns the Adler-32 of two pieces, given each one's and the second's length.
func joinAdler(first, second uint32, length int) uint32 {
	const base = 65521
	low := uint64(first&0xffff) + base - 1
	high := uint64(first>>16) + uint64(second>>16) + uint64(length%base)*low
	return uint32(high%base)<<16 | uint32((low+uint64(second&0xffff))%base)
}

// filterRows returns rows under PNG's filter "up": each byte less the one above it. It reuses buffer.
func filterRows(buffer []byte, picture *image.NRGBA, channels, from, to int) []byte {
	const up, slack = 2, 8
	width := picture.Rect.Dx()
	stride := 1 + channels*width
	size := stride * (to - from)
	if cap(buffer) < size+slack {
		buffer = make([]byte, size+slack)
	}
	buffer = buffer[:size+slack]
	for y := from; y < to; y++ {
		row, out := picture.Pix[y*picture.Stride:][:4*width], buffer[(y-from)*stride:]
		var above []byte
		if y > 0 {
			above = picture.Pix[(y-1)*picture.Stride:][:4*width]
		} else {
			above = make([]byte, 4*width)
		}
		out[0], out = up, out[1:]
		// Two pixels at a time. With the top bits set aside, no byte borrows from the next.
		const tops = 0x8080808080808080
		for ; len(row) >= 8 && len(above) >= 8; row, above, out = row[8:], above[8:], out[2*channels:] {
			a, b := binary.LittleEndian.Uint64(row), binary.LittleEndian.Uint64(above)
			d := ((a | tops) - (b &^ tops)) ^ (a^^b)&tops
			if channels == 3 {
				d = d&0xffffff | d>>32<<24
			}
			binary.LittleEndian.PutUint64(out, d)
		}
		for i := range min(len(row), channels) {
			out[i] = row[i] - above[i]
		}
	}
	return buffer[:size]
}
