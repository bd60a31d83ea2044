import { useEffect, useState } from 'react';
import type { Listing } from '../protocol.js';

/** What the server has said without being asked. */
export interface Server {
  listing: Listing | undefined;
  isLost: boolean;
  /** The last error that belonged to no render. */
  stray: string | undefined;
  dismissStray(): void;
}

/** Follows the server's events. The browser connects again by itself if the server is restarted. */
export function useServer(): Server {
  const [listing, setListing] = useState<Listing>();
  const [isLost, setLost] = useState(false);
  const [stray, setStray] = useState<string>();
  useEffect(() => {
    const events = new EventSource('api/events');
    events.addEventListener('listing', ({ data }) => setListing(JSON.parse(data)));
    events.addEventListener('stray', ({ data }) => setStray(JSON.parse(data)));
    events.addEventListener('open', () => setLost(false));
    events.addEventListener('error', () => setLost(true));
    return () => events.close();
  }, []);
  return { listing, isLost, stray, dismissStray: () => setStray(undefined) };
}
