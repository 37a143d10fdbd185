package scene

// Picture says how to make a picture of a scene. A zero field leaves the choice to the renderer.
type Picture struct {
	// Width and Height are in pixels.
	Width, Height int
	// Mode is the way light is followed.
	Mode Mode
	// Samples is the number of rays through each pixel. One, in direct mode, goes through its centre.
	Samples int
	// Bounces is the greatest number of times that light is reflected or refracted on its way.
	Bounces int
	// Tone is the curve that brings radiance into the range of an eight-bit picture.
	Tone Tone
	// Exposure brightens the picture by a number of stops, each of which doubles it.
	Exposure float64
}

// Mode is a way of following light.
type Mode string

// The modes.
const (
	// Direct follows light straight from its sources, and through mirrors and glass. It is the default.
	Direct Mode = "direct"
	// Path follows light along every route, as a photograph would show it.
	Path Mode = "path"
)

// Tone is a tone curve. The default is Neutral in the studio and under an environment, and else Linear.
type Tone string

// The tone curves.
const (
	// Linear leaves radiance as it is, and clips what is brighter than white.
	Linear Tone = "linear"
	// Neutral keeps colours true, and eases only highlights into white.
	Neutral Tone = "neutral"
	// Filmic adds the contrast of film, and has room for brighter highlights.
	Filmic Tone = "filmic"
)

// Ground tells whether there is a floor that catches shadows, level with the objects' lowest point.
type Ground uint8

// The choices of ground.
const (
	// GroundInStudio gives a ground to a scene in the studio, if it is seen from above and has no
	// unbounded object.
	GroundInStudio Ground = iota
	// GroundOn gives one to any scene.
	GroundOn
	// GroundOff leaves the objects floating.
	GroundOff
)
