locale: de-DE
question: Wie lange gilt die Garantie auf den Rahmen?
articles:
  - title: Warranty
    text: Frames are covered for five years, and other parts for two.
  - title: Returns
    text: Unused items can be returned within 30 days.
