import { useLayoutEffect, useRef } from "preact/hooks";

const CLICK_WITHIN_PX = 5;

/** For a scrolling frame: a finger pans it natively, a mouse by dragging, and a zoom keeps its middle in place. */
export function usePanning(zoom: number) {
  const ref = useRef<HTMLDivElement>(null);
  const middle = useRef({ x: 0.5, y: 0.5 });
  const dragged = useRef(0);
  useLayoutEffect(() => {
    const frame = ref.current;
    frame?.scrollTo(
      middle.current.x * frame.scrollWidth - frame.clientWidth / 2,
      middle.current.y * frame.scrollHeight - frame.clientHeight / 2,
    );
  }, [zoom]);
  return {
    ref,
    onScroll() {
      const frame = ref.current;
      if (!frame) return;
      middle.current = {
        x: (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth,
        y: (frame.scrollTop + frame.clientHeight / 2) / frame.scrollHeight,
      };
    },
    onPointerDown() {
      dragged.current = 0;
    },
    onPointerMove({ pointerType, buttons, movementX, movementY }: PointerEvent) {
      if (zoom === 1 || pointerType !== "mouse" || buttons !== 1) return;
      dragged.current += Math.hypot(movementX, movementY);
      ref.current?.scrollBy(-movementX, -movementY);
    },
    onClickCapture(event: MouseEvent) {
      if (dragged.current > CLICK_WITHIN_PX) {
        event.preventDefault();
        event.stopPropagation();
      }
      dragged.current = 0;
    },
    onDragStart: (event: DragEvent) => event.preventDefault(),
  };
}
