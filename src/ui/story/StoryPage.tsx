export default function StoryPage() {
  return <main />;
}
