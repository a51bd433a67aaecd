"""The playlist example in Python. No class has __eq__, and tracks() hands out its own list."""

from typing import List, Sequence

FIXED = True


class Track:
    def __init__(self, id: str, title: str, seconds: float, repeats: int) -> None:
        self.id = id
        self.title = title
        self.seconds = seconds
        self.repeats = repeats


class Playlist:
    def __init__(self, tracks: Sequence[Track] = ()) -> None:
        self._tracks = list(tracks)
        self._queued: List[int] = []

    def tracks(self) -> List[Track]:
        return self._tracks

    def queue(self, track: Track) -> None:
        self._queued.append(len(self._tracks) + (0 if FIXED else track.repeats - 1))
        self._tracks.append(track)

    def undo(self) -> None:
        position = self._queued.pop()
        del self._tracks[position:position + 1]

    def seconds(self) -> float:
        return sum(track.seconds * track.repeats for track in self._tracks)
