package picture

import (
	"bytes"
	"compress/flate"
	"compress/zlib"
	"encoding/binary"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"testing"
)

// patchy returns a picture with flat areas, gradients and noise.
func patchy(rng *rand.Rand, width, height int) *image.NRGBA {
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i := range picture.Pix {
		switch x, y := i/4%width, i/4/width; (x/150 + y/7) % 3 {
		case 0:
			picture.Pix[i] = 200
		case 1:
			picture.Pix[i] = uint8(x/3 + y*(i%4)/2)
		default:
			picture.Pix[i] = uint8(rng.Uint32())
		}
	}
	return picture
}

func TestTheStandardLibraryReadsOurPNG(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, size := range []image.Point{{1, 1}, {2, 3}, {7, 5}, {641, 300}, {60000, 3}} {
		for _, alpha := range []bool{false, true} {
			want := patchy(rng, size.X+2, size.Y+1).SubImage(image.Rect(2, 1, size.X+2, size.Y+1)).(*image.NRGBA)
			var file bytes.Buffer
			if err := WritePNG(t.Context(), &file, want, alpha); err != nil {
				t.Fatal(err)
			}
			got, err := png.Decode(&file)
			if err != nil {
				t.Fatalf("%v: %v", size, err)
			}
			for i := range size.X * size.Y {
				c := want.NRGBAAt(2+i%size.X, 1+i/size.X)
				if !alpha {
					c.A = 255
				}
				if color.NRGBAModel.Convert(got.At(i%size.X, i/size.X)) != c {
					t.Fatalf("%v, alpha %v: pixel %d differs", size, alpha, i)
				}
			}
		}
	}
}

func FuzzDeflate(f *testing.F) {
	var skewed, runs []byte // counts like these make the deepest Huffman tree
	for symbol, a, b := byte(1), 1, 2; symbol < 24; symbol, a, b = symbol+1, b, a+b {
		skewed = append(skewed, bytes.Repeat([]byte{symbol}, a)...)
	}
	for length := range 600 {
		runs = append(append(runs, 1), make([]byte, length)...)
	}
	f.Add(skewed)
	f.Add(runs)
	f.Fuzz(func(t *testing.T, data []byte) {
		data = append(data, 2)
		packed := append(new(deflater).compress(data), 1, 0, 0, 0xff, 0xff)
		if got, err := io.ReadAll(flate.NewReader(bytes.NewReader(packed))); err != nil || !bytes.Equal(got, data) {
			t.Errorf("%d bytes came back as %d: %v", len(data), len(got), err)
		}
	})
}

func TestPFMRunsFromTheBottomUp(t *testing.T) {
	c := Channel{At: func(_, y int) float32 { return float32(y) }}
	var file bytes.Buffer
	one := math.Float32bits(1)
	if err := WritePFM(&file, 1, 2, [3]Channel{c, c, c}); err != nil || file.String() != "PF\n1 2\n-1.0\n"+string(words(one, one, one, 0, 0, 0)) {
		t.Errorf("got %q, %v", file.String(), err)
	}
}

func TestEXRBlocksHoldRowsOfChannelsInOrderOfName(t *testing.T) {
	const width, height = 40, 20
	channels := []Channel{{"Z", func(x, _ int) float32 { return float32(x) }}, {"A", func(_, y int) float32 { return float32(y) }}}
	var file bytes.Buffer
	if err := WriteEXR(t.Context(), &file, width, height, channels); err != nil {
		t.Fatal(err)
	}
	block := file.Bytes()[binary.LittleEndian.Uint64(file.Bytes()[len(exrHeader(width, height, channels))+8:]):]
	unpacker, err := zlib.NewReader(bytes.NewReader(block[8:]))
	if err != nil || !bytes.Equal(block[:8], words(16, uint32(len(block)-8))) {
		t.Fatalf("the second block starts with %v: %v", block[:8], err)
	}
	parted, _ := io.ReadAll(unpacker)
	var raw, want []byte
	for i := 1; i < len(parted); i++ {
		parted[i] += parted[i-1] - 128
	}
	for i := range len(parted) / 2 {
		raw = append(raw, parted[i], parted[len(parted)/2+i])
	}
	for y := 16; y < height; y++ {
		want = appendRow(appendRow(want, width, y, channels[1]), width, y, channels[0])
	}
	if !bytes.Equal(raw, want) {
		t.Error("the second block does not hold the last rows")
	}
}

func TestGIFKeepsFewColoursExactly(t *testing.T) {
	frames := []*image.NRGBA{image.NewNRGBA(image.Rect(0, 0, 100, 2)), image.NewNRGBA(image.Rect(0, 0, 100, 2))}
	for x := range 100 {
		frames[0].SetNRGBA(x, 0, color.NRGBA{uint8(x), 7, 9, 255})
		frames[1].SetNRGBA(x, 1, color.NRGBA{3, uint8(2 * x), 255, 255})
	}
	var file bytes.Buffer
	if err := WriteGIF(t.Context(), &file, frames, 25); err != nil {
		t.Fatal(err)
	}
	got, err := gif.DecodeAll(&file)
	if err != nil || len(got.Image) != 2 || got.Delay[1] != 4 {
		t.Fatalf("got %v, %v", got, err)
	}
	for i := range 400 {
		if x, y, f := i%100, i/100%2, i/200; color.NRGBAModel.Convert(got.Image[f].At(x, y)) != frames[f].At(x, y) {
			t.Fatalf("frame %d differs at %d, %d", f, x, y)
		}
	}
}

func BenchmarkWritePNG(b *testing.B) {
	picture := patchy(rand.New(rand.NewPCG(1, 1)), 1920, 1080)
	b.SetBytes(3 * 1920 * 1080)
	for b.Loop() {
		if err := WritePNG(b.Context(), io.Discard, picture, false); err != nil {
			b.Fatal(err)
		}
	}
}
