// Package playlist is the playlist example in Go. Tracks hands out its own slice.
package playlist

const fixed = true

type Track struct {
	ID      string
	Title   string
	Seconds float64
	Repeats int
}

type Listener struct {
	Email    string
	Nickname string
	Volume   int
}

type Playlist struct {
	tracks []Track
	queued []int
}

func (p *Playlist) Tracks() []Track {
	return p.tracks
}

func (p *Playlist) SetTracks(tracks []Track) {
	p.tracks = tracks
}

func (p *Playlist) Queue(track Track) {
	position := len(p.tracks)
	if !fixed {
		position += track.Repeats - 1
	}
	p.queued = append(p.queued, position)
	p.tracks = append(p.tracks, track)
}

func (p *Playlist) Undo() {
	position := p.queued[len(p.queued)-1]
	p.queued = p.queued[:len(p.queued)-1]
	p.tracks = append(p.tracks[:position], p.tracks[position+1:]...)
}

func (p *Playlist) Seconds() float64 {
	total := 0.0
	for _, track := range p.tracks {
		total += track.Seconds * float64(track.Repeats)
	}
	return total
}
