const price: number = 3;

export default function Prices() {
  return <p>A crêpe is {price} €</p>;
}
