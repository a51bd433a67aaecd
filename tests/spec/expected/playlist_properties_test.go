// Written by whittle generate, which keeps this file once it is edited. Checksum 2979560602773233507

package playlist

import "testing"

func anyPlaylistAudience() whittleSource {
	return wt.List(anyPlaylistListener(), 0, 20)
}

func anyPlaylistFilledPlaylist() whittleSource {
	return wt.Record(
		new(Playlist),
		whittleField{"tracks", wt.List(anyPlaylistSong(), 0, 40)},
	)
}

func anyPlaylistListener() whittleSource {
	return wt.Record(
		new(Listener),
		whittleField{"email", wt.Email()},
		whittleField{"nickname", anyPlaylistNickname()},
		whittleField{"volume", anyPlaylistPercent()},
	)
}

func anyPlaylistLongSong() whittleSource {
	return wt.Filter(anyPlaylistSong(), func(track any) bool {
		return wt.Ordered(wt.Field(track, "seconds"), ">=", 600)
	})
}

func anyPlaylistNickname() whittleSource {
	return wt.Text(4, 12)
}

func anyPlaylistPercent() whittleSource {
	return wt.Int(0, 100)
}

func anyPlaylistSong() whittleSource {
	return wt.Record(
		new(Track),
		whittleField{"id", wt.UUID()},
		whittleField{"title", wt.Text(1, 33)},
		whittleField{"seconds", wt.Float(0.5, 3600.0)},
		whittleField{"repeats", wt.Int(1, 9)},
	)
}

func TestPlaylistProp001QueuedTrackPlaysLast(t *testing.T) {
	// Property: PROP-001 queued_track_plays_last
	// Description: Queueing puts a track at the end
	// Requirement: EARS-002 When a track is queued, the playlist shall play it last.
	wt.ForAll(t, 1000, func(track any) {
		playlist := new(Playlist)
		wt.Method(playlist, "queue", track)
		tracks := wt.Copy(wt.Method(playlist, "tracks"))
		wt.AssertSame(wt.At(tracks, wt.Compute(wt.Len(tracks), "-", 1)), track)
	}, anyPlaylistSong())
}

func TestPlaylistProp002UndoTakesBackAQueue(t *testing.T) {
	// Property: PROP-002 undo_takes_back_a_queue
	// Description: Undo restores the order from before
	wt.ForAll(t, 1000, func(list, track any) {
		before := wt.Copy(wt.Method(list, "tracks"))
		wt.Method(list, "queue", track)
		wt.Method(list, "undo")
		wt.AssertSame(wt.Method(list, "tracks"), before)
	}, anyPlaylistFilledPlaylist(), anyPlaylistSong())
}

func TestPlaylistProp003RunningTimeCountsRepeats(t *testing.T) {
	// Property: PROP-003 running_time_counts_repeats
	// Description: Each track counts once for each time it plays
	// Requirement: EARS-001 The playlist shall report its running time, counting repeats.
	wt.ForAll(t, 1000, func(list any) {
		wt.Assert(wt.Approx(wt.Method(list, "seconds"), wt.Sum(wt.Each(wt.Method(list, "tracks"), nil, func(t any) any {
			return wt.Compute(wt.Field(t, "seconds"), "*", wt.Field(t, "repeats"))
		}))), "assert approx(list.seconds(), sum(t.seconds * t.repeats for t in list.tracks()))")
	}, anyPlaylistFilledPlaylist())
}
