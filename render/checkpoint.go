package render

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"slices"
)

// checkpointMagic starts a stored film, and ends in the version of its layout.
const checkpointMagic = "hewn film 1\n"

// numbers returns the places of a pixel's floats, in the order in which they are stored.
func (p *pixel) numbers() [pixelBytes/4 - 1]*float32 {
	f, b := &p.front, &p.back
	return [...]*float32{
		&f.color[0], &f.color[1], &f.color[2], &f.alpha, &f.samples, &f.level, &f.square,
		&b.color[0], &b.color[1], &b.color[2], &b.alpha, &b.samples, &b.level, &b.square,
		&p.albedo[0], &p.albedo[1], &p.albedo[2], &p.normal[0], &p.normal[1], &p.normal[2], &p.depth,
	}
}

func (f *Film) header() []byte {
	data, area := []byte(checkpointMagic), f.tiles.area
	for _, v := range []int{area.Min.X, area.Min.Y, area.Max.X, area.Max.Y, f.tiles.side} {
		data = binary.LittleEndian.AppendUint32(data, uint32(v))
	}
	return data
}

// MarshalBinary returns all that the film has gathered, so that a long render can be taken up later.
func (f *Film) MarshalBinary() ([]byte, error) {
	data := slices.Grow(f.header(), 4*len(f.states)+pixelBytes*len(f.pixels)+4)
	for _, state := range f.states {
		word := uint32(state.samples) << 1
		if state.converged {
			word++
		}
		data = binary.LittleEndian.AppendUint32(data, word)
	}
	for i := range f.pixels {
		for _, number := range f.pixels[i].numbers() {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(*number))
		}
		data = binary.LittleEndian.AppendUint32(data, uint32(f.pixels[i].object))
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)), nil
}

// UnmarshalBinary fills a film from [Renderer.NewFilm] with what MarshalBinary gave for the same region.
// If the scene and options are the same too, the finished picture is as if there had been no break.
func (f *Film) UnmarshalBinary(data []byte) error {
	header, end := f.header(), len(data)-4
	switch {
	case end < len(header) || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]):
		return errors.New("the stored film is damaged or cut short")
	case !slices.Equal(data[:len(header)], header) || end != len(header)+4*len(f.states)+pixelBytes*len(f.pixels):
		return errors.New("the stored film is of another picture")
	}
	data = data[len(header):]
	next := func() (word uint32) {
		word, data = binary.LittleEndian.Uint32(data), data[4:]
		return word
	}
	for i := range f.states {
		word := next()
		f.states[i] = tileState{int32(word >> 1), word&1 == 1}
	}
	for i := range f.pixels {
		for _, number := range f.pixels[i].numbers() {
			*number = math.Float32frombits(next())
		}
		f.pixels[i].object = int32(next())
	}
	return nil
}
