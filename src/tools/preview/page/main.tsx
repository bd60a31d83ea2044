/** @jsxImportSource react */
import { createRoot } from 'react-dom/client';
import { App } from './app.js';
import { restoreTheme } from './theme.js';

restoreTheme();
createRoot(document.getElementById('root')!).render(<App />);
