/** A customer's request, sorted for the workshop. */
export interface Ticket {
  queue: 'delivery' | 'warranty';
  summary: string;
  steps: string[];
}

/** The prompt asks for this schema, and the page reads the reply with it. */
export const ticketSchema = {
  type: 'object',
  properties: {
    queue: { enum: ['delivery', 'warranty'] },
    summary: { type: 'string' },
    steps: { type: 'array', items: { type: 'string' } },
  },
  required: ['queue', 'summary', 'steps'],
};
