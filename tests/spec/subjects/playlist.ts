// The playlist example in TypeScript. tracks() hands out its own array.

const FIXED = true;

export class Track {
  declare readonly id: string;
  declare readonly title: string;
  declare readonly seconds: number;
  declare readonly repeats: number;

  constructor(fields: Track) {
    Object.assign(this, fields);
  }
}

export class Listener {
  declare readonly email: string;
  declare readonly nickname: string;
  declare readonly volume: number;

  constructor(fields: Listener) {
    Object.assign(this, fields);
  }
}

export class Playlist {
  private readonly items: Track[];
  private readonly queued: number[] = [];

  constructor(fields: { tracks: Track[] } = { tracks: [] }) {
    this.items = fields.tracks;
  }

  tracks(): Track[] {
    return this.items;
  }

  queue(track: Track): void {
    this.queued.push(this.items.length + (FIXED ? 0 : track.repeats - 1));
    this.items.push(track);
  }

  undo(): void {
    this.items.splice(this.queued.pop() ?? this.items.length, 1);
  }

  seconds(): number {
    return this.items.reduce((total, track) => total + track.seconds * track.repeats, 0);
  }
}
